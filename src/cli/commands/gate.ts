import { encodeGate } from '../../gate';
import { InputError } from '../../options/check';
import { readText } from '../../options/text-file';
import { readGate } from '../../runtime/bloom';
import { quote } from '../../util/quoting';
import { readIdList } from '../ids';
import { print, readStandardInput, Status } from '../output';

export async function encodeGateFile(file: string, options: { falsePositiveRate: string }): Promise<Status> {
  const falsePositiveRate = Number(options.falsePositiveRate);
  if (Number.isNaN(falsePositiveRate))
    throw new InputError(
      `--false-positive-rate takes a number such as 0.01, not ${quote(options.falsePositiveRate)}.`,
    );
  const ids =
    file === '-' ? readIdList('standard input', await readStandardInput()) : readIdList(file, readText(file));
  print(encodeGate(ids, { falsePositiveRate }));
  return Status.fine;
}

export function checkGate(gate: string, id: string): Status {
  const passes = readGate(gate.trim())?.(id);
  if (passes === undefined)
    throw new InputError('this is not a whole gate. Give all that "flagfold gate encode" printed.');
  print(`${quote(id)} ${passes ? 'passes' : 'does not pass'}`);
  return passes ? Status.fine : Status.findings;
}
