export function warning(condition, text) {
  if (!condition) log(text);
}
