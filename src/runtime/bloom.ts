// Reading a gate: `ff1.<probes>.<characters>.<bits>`. Permanent; see docs/formats.md.
import { absorb, mix, START } from './hash';

/** Each character holds six bits of the filter. */
export const ALPHABET = 'ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_';

export const normalise = (id: string): string => id.trim().toLowerCase().normalize();

/** Whether `test` holds for each bit that stands for `id`, as a character's index and a mask. */
export function everyBit(
  id: string,
  probes: number,
  characters: number,
  test: (index: number, mask: number) => unknown,
): boolean {
  const text = normalise(id);
  const first = absorb(START, text);
  const step = absorb(mix(first), text) | 1;
  for (let probe = 0; probe < probes; probe++) {
    const bit = mix((first + Math.imul(probe, step)) | 0) % (characters * 6);
    if (!test(Math.floor(bit / 6), 1 << (bit % 6))) return false;
  }
  return true;
}

/** The gate's test, or undefined for anything but a whole gate. */
export function readGate(gate: string): ((id: string) => boolean) | undefined {
  const [, probes, characters, bits] = /^ff1\.([1-9]\d?)\.(\d+)\.([\w-]+)$/.exec(gate) ?? [];
  if (!bits || bits.length !== Number(characters)) return undefined;
  return (id) =>
    everyBit(id, Number(probes), bits.length, (index, mask) => ALPHABET.indexOf(bits[index]!) & mask);
}
