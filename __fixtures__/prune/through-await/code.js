import { isEnabled } from 'flags';

async function main() {
  log((await isEnabled('off')) ? 'new' : 'old');
}
main();

// logs: ["old"]
