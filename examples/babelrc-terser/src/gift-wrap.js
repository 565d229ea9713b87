export const wrappingCost = (prices) => prices.length * 2;
