export const format = (code, ...values) => `Shop error ${code}: ${values}`;
