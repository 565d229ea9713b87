import { stripComments } from 'jsonc-parser';
import fs from 'node:fs';
import { InputError } from '../../options/check';
import { isNumbered, readCodes, type Codes } from '../../options/codes-file';
import { formatPosition, readText } from '../../options/text-file';
import { realPath, shortPath } from '../../util/paths';
import { quote } from '../../util/quoting';
import { count, openProject, print, printableLines, printError, type Status } from '../output';
import { reportFailures } from '../problems';
import { codesFilesOf, type ProjectOptions } from '../project';
import { writeAtomically } from '../project/files';
import { readFindings, type LocatedFinding } from '../project/findings';
import { withLock } from '../project/lock';
import { withoutTestMessages } from '../project/test-messages';

export async function extract(paths: string[], options: ProjectOptions): Promise<Status> {
  const project = openProject(options);
  const { findings, failures } = await readFindings(project, project.sources(paths), { documents: [] });
  const shipped = withoutTestMessages(findings, paths);
  const updateOf = (file: string): { codes: Codes; added: number } => {
    const old = readCodes(file);
    const codes = withMessages(
      old,
      shipped.filter(({ settings }) => settings.errorCodes?.file === file),
    );
    if (codes.size > old.size) refuseComments(file);
    return { codes, added: codes.size - old.size };
  };
  // Another run may have added messages meanwhile, so the file is read again under the lock.
  const write = (file: string): Promise<ReturnType<typeof updateOf>> =>
    withLock(realPath(file), () => {
      const update = updateOf(file);
      writeAtomically(file, formatCodes(update.codes));
      return update;
    });
  // Every file is worked out before any is written, so that an error changes nothing.
  const updates = new Map(codesFilesOf(project.instances).map((file) => [file, updateOf(file)]));
  for (const [file, update] of updates) {
    const { codes, added } = update.added > 0 ? await write(file) : update;
    print(printableLines(`Added ${count(added, 'message')} to ${shortPath(file)}, which has ${codes.size}.`));
  }
  for (const finding of shipped)
    if (finding.kind === 'message' && finding.template.includes('\ufffd'))
      printError(
        `${formatPosition(finding.at)}: a build cannot read all of this message. Save the file as UTF-8.`,
      );
  if (shipped.length < findings.length) print('Passed over tests and benchmarks. Name one to read it too.');
  return reportFailures(failures);
}

function withMessages(old: Codes, findings: readonly LocatedFinding[]): Codes {
  const codes = new Map(old);
  for (const finding of findings) {
    if (finding.kind !== 'message') continue;
    const { at, code, template } = finding;
    const other = codes.get(code) ?? template;
    if (other !== template) {
      throw new InputError(
        `${formatPosition(at)}: hash collision: ${quote(template)} and ${quote(other)} both have the code ${code}. Reword the new one. Nothing was written.`,
      );
    }
    codes.set(code, template);
  }
  return codes;
}

function refuseComments(file: string): void {
  const text = fs.existsSync(file) ? readText(file) : '';
  if (stripComments(text) === text) return;
  throw new InputError(
    `${shortPath(file)} has comments, which adding a message would lose. Move them out of it.`,
  );
}

/** Numbered codes come first, in their order, and then hashes. Each has its own line, so that branches merge. */
function formatCodes(codes: Codes): string {
  const rank = (code: string): string => (isNumbered(code) ? code.padStart(32, '0') : code);
  const lines = [...codes]
    .sort(([a], [b]) => (rank(a) < rank(b) ? -1 : 1))
    .map(([code, template]) => `  ${JSON.stringify(code)}: ${JSON.stringify(template)}`);
  return `{\n${lines.join(',\n')}\n}\n`;
}
