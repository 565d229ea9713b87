import { InputError } from '../../options/check';
import { readCodes } from '../../options/codes-file';
import { MESSAGE_PREFIX } from '../../transforms/error-codes/helpers';
import { ALL_PLACEHOLDERS, placeholdersOf } from '../../transforms/error-codes/message';
import { shortPath } from '../../util/paths';
import { openProject, print, printableLines, printError, readStandardInput, Status } from '../output';
import { codesFilesOf, type ProjectOptions } from '../project';

const CODE = String.raw`(E[\da-v]{8}|\d+)\b`;
const STRING = String.raw`"(?:[^"\\\p{Cc}]|[\x7f-\x9f]|\\["\\/bfnrt]|\\u[\da-f]{4})*"`;
// The list of values may lack its closing bracket, since error trackers cut long messages short.
const CODED_MESSAGE = new RegExp(
  String.raw`${MESSAGE_PREFIX}${CODE}(?: \[(${STRING}(?:,${STRING})*))?`,
  'gu',
);
const BARE_CODE = new RegExp(String.raw`^\s*#?${CODE}\s*$`, 'g');

/** `%d`, `%i`, `%j` and `%o` took values only if there are more values than `%s` can take. */
function fill(template: string, values: string[]): string {
  const plain = placeholdersOf('s');
  const placeholders = values.length > (template.match(plain)?.length ?? 0) ? ALL_PLACEHOLDERS : plain;
  return template.replace(placeholders, (placeholder) => values.shift() ?? placeholder);
}

export async function decode(words: string[], options: ProjectOptions): Promise<Status> {
  const given = words.join(' ');
  const text = given === '' || given === '-' ? await readStandardInput() : given;
  // A line of a JSON log has the message's quotes escaped.
  const plain = text.replace(/#\w+ \[\\".*/g, (line) => line.replace(/\\(["\\])/g, '$1'));
  const matches = new Map(
    [...plain.matchAll(CODED_MESSAGE), ...plain.matchAll(BARE_CODE)].map((match) => [match[0], match]),
  );
  if (matches.size === 0)
    throw new InputError(`this text is no error code, and has no "${MESSAGE_PREFIX}" in it.`);

  const files = codesFilesOf(await openProject(options).findInstances());
  const codes = new Map(files.flatMap((file) => [...readCodes(file)]));
  let status: Status = Status.fine;
  for (const [, code = '', list = ''] of matches.values()) {
    const template = codes.get(code);
    const values = JSON.parse(`[${list}]`) as string[];
    if (template !== undefined) {
      print(printableLines(fill(template, values)));
      continue;
    }
    printError(
      `${code} is not in ${files.map(shortPath).join(' or ')}. Run "flagfold errors extract" on the source of that build.`,
    );
    status = Status.findings;
  }
  return status;
}
