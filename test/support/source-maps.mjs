import { originalPositionFor, TraceMap } from '@jridgewell/trace-mapping';

/** Where the output's character at `offset` came from. */
export function originAt({ code, map }, offset) {
  const lines = code.slice(0, offset).split('\n');
  return originalPositionFor(new TraceMap(map), { line: lines.length, column: lines.at(-1).length });
}
