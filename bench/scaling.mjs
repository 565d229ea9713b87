// Time and memory at ten times the input.
import { bestTimes, measureProcess, median, ratioRow, row } from './measure.mjs';
import { compileShape, SHAPES } from './shapes.mjs';

const [SMALL, LARGE] = [2000, 20_000];

function peakOf(shape, size) {
  const script = `import { compileShape } from './shapes.mjs'; compileShape(${JSON.stringify(shape)}, ${size})`;
  return median(
    [1, 2, 3].map(() => measureProcess(['--input-type=module', '-e', script], import.meta.dirname).megabytes),
  );
}

export default async function* scaling() {
  for (const shape of Object.keys(SHAPES)) {
    // Ten small files in a turn, so that both sides make as much garbage.
    const small = () => Array.from({ length: 10 }, () => compileShape(shape, SMALL));
    const times = await bestTimes({ small, large: () => compileShape(shape, LARGE) }, 7);
    yield ratioRow(`20,000 ÷ 2,000 ${shape}, time`, times.large, times.small / 10);

    const [idle, low, high] = [1, SMALL, LARGE].map((size) => peakOf(shape, size));
    yield row(
      'the same, memory',
      (high - idle) / (low - idle),
      `${Math.round(high - idle)} and ${Math.round(low - idle)} MB`,
    );
  }
}
