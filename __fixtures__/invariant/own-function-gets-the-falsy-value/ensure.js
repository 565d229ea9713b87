export function ensure(value, message) {
  if (value === null || value === undefined) throw new Error(message);
}
