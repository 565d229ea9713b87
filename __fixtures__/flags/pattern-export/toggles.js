export const on = process.env.ON === '1';
export const off = process.env.OFF === '1';
