import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const folders = [];

export function removeFolders() {
  for (const folder of folders.splice(0)) fs.rmSync(folder, { recursive: true, force: true });
}

/** A value that is neither text nor bytes is written as JSON. */
export function writeFiles(folder, files) {
  for (const [name, content] of Object.entries(files)) {
    const file = path.join(folder, name);
    const isRaw = typeof content === 'string' || content instanceof Uint8Array;
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, isRaw ? content : JSON.stringify(content, null, 2));
  }
}

/** A new folder that holds `files`, until the test file has run. */
export function makeFolder(files = {}, parent = os.tmpdir()) {
  const folder = fs.realpathSync(fs.mkdtempSync(path.join(parent, 'flagfold-test-')));
  folders.push(folder);
  writeFiles(folder, files);
  return folder;
}

export const readFile = (...parts) => fs.readFileSync(path.join(...parts), 'utf8');

/** The text of each file in a folder, by its path. */
export function readFiles(folder) {
  const names = fs.readdirSync(folder).filter((name) => name !== 'node_modules' && name !== '.git');
  return Object.fromEntries(
    names.flatMap((name) =>
      fs.statSync(path.join(folder, name)).isDirectory()
        ? Object.entries(readFiles(path.join(folder, name))).map(([inner, text]) => [
            `${name}/${inner}`,
            text,
          ])
        : [[name, readFile(folder, name)]],
    ),
  );
}
