// Permanent: rollouts and stored gates depend on every bit. See docs/formats.md.

/** FNV-1a's offset basis. */
export const START = 0x811c9dc5;

/** FNV-1a over UTF-16 code units, carrying on from `state`. */
export function absorb(state: number, text: string): number {
  for (let i = 0; i < text.length; i++) state = Math.imul(state ^ text.charCodeAt(i), 0x01000193);
  return state;
}

/** MurmurHash3's finaliser: FNV alone spreads similar ids badly. */
export function mix(state: number): number {
  state = Math.imul(state ^ (state >>> 16), 0x85ebca6b);
  state = Math.imul(state ^ (state >>> 13), 0xc2b2ae35);
  return (state ^ (state >>> 16)) >>> 0;
}
