export const warning = (text, title) => log(`${title}: ${text}`);
