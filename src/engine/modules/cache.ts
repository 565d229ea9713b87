// Caches what was worked out from other files, for as long as those files are unchanged.
import { cached } from '../../util/collections';
import { LISTING, MISSING, namesIn, versionOf } from '../../util/versions';

/** The version of each file that an answer depends on. A file that was looked for in vain counts too. */
type Versions = Map<string, string>;

export type Answers = Map<string, { readonly value: unknown; readonly versions: Versions }>;

/** Serves one compiled file, during which it checks the version of each other file only once. */
export class FileCache {
  /** All that the answers given so far depend on. */
  private readonly versions: Versions = new Map();
  private collecting = this.versions;
  private readonly seen: Versions = new Map();
  private readonly confirmed = new Set<string>();

  /**
   * `answers` is shared with the instances that serve later files. `versionOfQuestion` serves what `watch` is given
   * that is no file, such as a question for the bundler.
   */
  constructor(
    private readonly answers: Answers,
    private readonly versionOfQuestion: (key: string) => string | undefined = () => undefined,
  ) {}

  /** The files that the answers depend on, and whether each is there. */
  get files(): [file: string, exists: boolean][] {
    return [...this.versions]
      .filter(([file, version]) => !file.includes('\0') && !version.startsWith('folder'))
      .map(([file, version]) => [file, version !== MISSING]);
  }

  /** Makes the answer that is being worked out depend on `file`. */
  readonly watch = (file: string): void => {
    this.collecting.set(file, this.versionOf(file));
  };

  /** Whether a file or a folder is there. The answer that is being worked out then depends on it. */
  readonly exists = (file: string): boolean => {
    this.watch(file);
    return this.versionOf(file) !== MISSING;
  };

  /** The names in a folder. The answer that is being worked out then depends on them. */
  namesIn(folder: string): string[] {
    return this.memoize(`names\0${folder}`, () => {
      this.watch(folder + LISTING);
      return namesIn(folder);
    });
  }

  memoize<V>(key: string, find: () => V): V {
    let answer = this.answers.get(key);
    if (!answer || !(this.confirmed.has(key) || this.isCurrent(answer.versions))) {
      answer = this.collect(find);
      this.answers.set(key, answer);
    }
    this.confirmed.add(key);
    this.adopt(answer.versions);
    return answer.value as V;
  }

  /** The first answer that `find` gives. It depends only on what that attempt read, or else on all that was read. */
  firstOf<I, V>(items: readonly I[], find: (item: I) => V | undefined): V | undefined {
    const misses: Versions[] = [];
    for (const item of items) {
      const { value, versions } = this.collect(() => find(item));
      if (value !== undefined) {
        this.adopt(versions);
        return value;
      }
      misses.push(versions);
    }
    for (const versions of misses) this.adopt(versions);
    return undefined;
  }

  private collect<V>(find: () => V): { value: V; versions: Versions } {
    const outer = this.collecting;
    const versions = (this.collecting = new Map<string, string>());
    try {
      return { value: find(), versions };
    } finally {
      this.collecting = outer;
    }
  }

  private adopt(versions: Versions): void {
    for (const [file, version] of versions) this.collecting.set(file, version);
  }

  private isCurrent(versions: Versions): boolean {
    for (const [file, version] of versions) if (this.versionOf(file) !== version) return false;
    return true;
  }

  private versionOf(file: string): string {
    return cached(this.seen, file, () => this.versionOfQuestion(file) ?? versionOf(file));
  }
}
