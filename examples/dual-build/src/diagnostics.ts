// It runs code as it loads, so Rollup would not drop it by itself.
export const history: string[] = [];
Object.assign(globalThis, { gaugeHistory: history });

export const record = (value: number): void => void history.push(`The gauge was set to ${value}`);
