export function invariant(ok, error) {
  if (!ok) throw error;
}
