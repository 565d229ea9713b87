async function main() {
  log((await false, 'old'));
}
main();

// logs: ["old"]
export {};