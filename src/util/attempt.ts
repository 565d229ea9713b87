/** What `action` gives, or undefined if it throws. For errors that another tool, or another step, reports. */
export function attempt<V>(action: () => V): V | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
