export const isEnabled = (name) => 'plugin ' + name;
