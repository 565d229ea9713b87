// Reads the sources, and gathers what the plugin finds in them.
import fs from 'node:fs';
import path from 'node:path';
import { InputError, parserReason } from '../options/check';
import type { Settings } from '../options/settings';
import type { Position } from '../options/text-file';
import { positionOf } from '../compile/report';
import { isParseError } from '../compile/standalone';
import type { Finding } from '../compile/plan';
import { findSources } from './files';
import { shortPath, withProgress } from './output';
import type { Problem } from './problems';
import type { Instance, Project } from './project';

type WithoutNode<F> = F extends Finding ? Omit<F, 'node'> : never;

/** A finding that no longer holds on to its file's tree. */
export type Sighting = WithoutNode<Finding> & { readonly at: Position; readonly settings: Settings };

export interface Survey {
  readonly files: readonly string[];
  readonly sightings: Sighting[];
  /** The files that could not be read, parsed or compiled. */
  readonly failures: Problem[];
}

function failureOf(file: string, error: unknown): Problem {
  const { line, column } = isParseError(error) ? error.loc : { line: 1, column: 0 };
  const message = parserReason((error as Error).message.replace(`${file}: `, ''));
  const rule = isParseError(error) ? 'syntax-error' : 'unreadable';
  return { file: shortPath(file), line, column: column + 1, severity: 'error', rule, message };
}

export async function survey(project: Project, files: readonly string[]): Promise<Survey> {
  const result: Survey = { files, sightings: [], failures: [] };
  await withProgress(files, async (file) => {
    const instances = await project.instancesFor(file);
    try {
      const code = instances.length > 0 ? fs.readFileSync(file, 'utf8').replace(/^\ufeff/, '') : '';
      if (!instances.some(({ isMentionedIn }) => isMentionedIn(code))) return;
      for (const { findings, settings } of await project.run(file, code)) {
        for (const { node, ...finding } of findings)
          result.sightings.push({ ...finding, settings, at: { file: shortPath(file), ...positionOf(node) } });
      }
    } catch (error) {
      result.failures.push(failureOf(file, error));
    }
  });
  await requireInstances(project);
  return result;
}

/** For a command that needs the options alone. */
export async function findInstances(project: Project): Promise<Instance[]> {
  for (const file of findSources([])) await project.instancesFor(file);
  return requireInstances(project);
}

async function requireInstances(project: Project): Promise<Instance[]> {
  // A project may have a config and no sources yet.
  if (project.instances.length === 0) await project.instancesFor(path.resolve('index.js'));
  if (project.instances.length > 0) return project.instances;
  throw new InputError(
    'no Babel config here lists the "flagfold" plugin. Run this in the project\'s folder, or give --config-file or --mode.',
  );
}
