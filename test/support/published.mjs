// Published packages, fetched once and kept outside the repository.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

const CACHE = path.join(fs.realpathSync(os.tmpdir()), 'flagfold-published');

/** The folder appears only once it is whole. */
function cached(specs, fill) {
  const folder = path.join(CACHE, createHash('sha256').update(specs.join()).digest('hex').slice(0, 12));
  if (fs.existsSync(folder)) return folder;
  fs.mkdirSync(CACHE, { recursive: true });
  const cwd = fs.mkdtempSync(`${folder}-`);
  fs.writeFileSync(path.join(cwd, 'package.json'), '{}');
  fill((command, ...args) => execFileSync(command, args, { cwd, encoding: 'utf8', stdio: 'pipe' }).trim());
  // Another test may have fetched the same packages meanwhile.
  if (fs.existsSync(folder)) fs.rmSync(cwd, { recursive: true });
  else fs.renameSync(cwd, folder);
  return folder;
}

/** One package's own files, without its dependencies. */
export const unpacked = (spec) =>
  path.join(
    cached([spec], (run) => run('tar', '-xzf', run('npm', 'pack', '--silent', '--ignore-scripts', spec))),
    'package',
  );

/** A project that has these packages installed. */
export const installed = (...specs) =>
  cached(specs, (run) =>
    run('npm', 'install', '--ignore-scripts', '--legacy-peer-deps', '--no-audit', ...specs),
  );

/** The folder of a Node of this major version or later: the running one, or else conda-forge's build. */
export function folderOfNode(version) {
  if (parseInt(process.versions.node) >= parseInt(version)) return path.dirname(process.execPath);
  const spec = `nodejs=${version}`;
  const folder = cached([spec], (run) => {
    try {
      run('micromamba', 'create', '-qy', '-p', './node', '--override-channels', '-c', 'conda-forge', spec);
    } catch (cause) {
      if (cause.code !== 'ENOENT') throw cause;
      throw new Error(`These tests need Node ${parseInt(version)}, or micromamba to fetch it.`, { cause });
    }
  });
  return path.join(folder, 'node/bin');
}
