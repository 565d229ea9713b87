declare const __DEV__: boolean;

declare module 'power-assert' {
  export default function assert(value: unknown): asserts value;
}
