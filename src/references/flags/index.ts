// Finds every place that reads a flag, whichever pattern and import lead there.
import type * as T from '@babel/types';
import { definitionOf, initialiserOf, readOf, type Binding } from '../../analysis/bindings';
import { constantOf, exportedConstantOf, isConstAssertion, type Imported } from '../../analysis/constants';
import { extend, Origins, type Origin } from '../../analysis/origins';
import { isTemplateRead, setupVariable } from '../../analysis/vue';
import { definitionOfExport } from '../../modules/exports';
import { isSameModule } from '../../options/modules';
import { CALL, keywordOf, NAME } from '../../options/patterns';
import type { FlagTarget, Gate, Target } from '../../options/selectors';
import type { Place } from '../../tree/place';
import { isMember, isWriteTarget, keyOf, unwrap, type Call } from '../../tree/syntax';
import { showsWord, wordsOfTarget } from '../follower';
import type { References } from '../index';
import { fitPath } from '../matchers';
import { nameSpeltIn } from './anywhere';
import { readGateUse, SOLID_SHOW, subjectOf, type GateUse } from './gates';
import { readsOfResult, type FlagRead } from './results';
import { isInGate, isWrappersParameter } from './wrappers';

export interface FlagUse {
  /** The name's argument, or else the expression that reads the flag. */
  readonly node: T.Node;
  /** The call that takes the name, or else the expression that reads the flag. */
  readonly place: Place;
  /** Undefined where it is not known at build time. */
  readonly name: string | undefined;
  readonly target: FlagTarget;
  /** The expressions that a decided flag replaces. */
  readonly reads: readonly FlagRead[];
  /** Why the flag's value is read in a way that cannot be replaced. */
  readonly obstacle?: 'write' | 'export' | 'passed-on';
  /** Whether it took other files to find the use or its name. */
  readonly isFollowed: boolean;
}

/** An import of a flag function's name that leads to no file. */
export interface DeadEnd {
  readonly node: T.Node;
  readonly specifier: string;
  /** Why the tsconfig that might have said so could not be read. */
  readonly fault: string | undefined;
}

export interface FlagSearch {
  readonly targets: readonly FlagTarget[];
  readonly gates?: readonly Gate[];
  readonly isFeature: (name: string) => boolean;
  /** Whether the file may declare a flag's function itself. */
  readonly mayDeclare?: boolean;
  /** Further names under which modules pass a flag or its function on. */
  readonly aliases?: readonly string[];
}

interface Match {
  /** The feature's name, where the pattern has `*` as a member or an export. Otherwise ''. */
  readonly name: string;
  readonly isFollowed: boolean;
  /** Only a feature's name counts here, and any other is left without a word. */
  readonly isStrict?: boolean;
}

export class FlagFinder {
  readonly deadEnds = new Map<string, DeadEnd>();
  readonly origins: Origins;
  private readonly imported: Imported;
  private importedCalls: Place<Call>[] | undefined;

  constructor(
    private readonly references: References,
    private readonly search: FlagSearch,
  ) {
    const { scan, surroundings } = references;
    const { follower } = surroundings;
    this.origins = new Origins(scan, true);
    this.imported = (node, keys) => {
      const variable = keys.length > 0 ? setupVariable(scan, node, keys[0]) : undefined;
      if (variable && variable.kind !== 'import')
        return exportedConstantOf(scan, variable, keys.slice(1), this.imported);
      const source = variable ? references.origins.ofBinding(variable) : references.origins.of(node);
      const origin = source?.module === undefined ? undefined : extend(source, keys.slice(variable ? 1 : 0));
      if (!origin || !follower || references.isOverwritten(origin)) return undefined;
      const keysInTable = this.importedTableOf(origin)?.keys ?? [];
      const mutations =
        keysInTable.length > 0
          ? references.mutationsOfImport(origin, origin.path.length - keysInTable.length)
          : [];
      return mutations.some(({ keys: rest }) => rest.length === 0)
        ? undefined
        : follower.modules.constantOf(origin, follower.filename);
    };
  }

  find(): FlagUse[] {
    const uses = new Map<T.Node, FlagUse>();
    // Where a use fits two targets, one that the file names itself comes first.
    for (const follows of [false, true]) {
      for (const target of this.search.targets) {
        for (const place of target.argument === undefined ? this.candidates(target) : this.callsFor(target)) {
          if (uses.has(place.node)) continue;
          const use =
            target.argument === undefined
              ? this.namedRead(place, target, follows)
              : this.call(place as Place<Call>, target, follows);
          if (use) uses.set(place.node, use);
        }
      }
    }
    return [...uses.values()];
  }

  /** The uses of each gate. Of one that takes a name, `name` is that name where it is known. */
  findGates(
    gates: readonly Gate[],
  ): { place: Place; use: GateUse; name: string | undefined; isFollowed: boolean }[] {
    const { scan } = this.references;
    const places: Place<T.JSXElement | Call>[] = gates.length > 0 ? [...scan.elements, ...scan.calls] : [];
    return places.flatMap((place) => {
      for (const gate of gates) {
        const subject = subjectOf(place.node, gate);
        if (!subject) continue;
        const named = (): T.Node | undefined =>
          gate.name === undefined ? undefined : readGateUse(place.node, gate).slots.get(gate.name);
        const isPromising = (): boolean => this.search.isFeature(this.textOf(named(), false) ?? '');
        const target = { module: gate.module, path: gate.path, argument: 0, result: [] };
        const match =
          this.match(subject, target, false, isPromising) ??
          (gate === SOLID_SHOW ? undefined : this.match(subject, target, true, isPromising));
        if (!match) continue;
        const argument = named();
        const [own, name] = [this.textOf(argument, false), this.textOf(argument, true)];
        if (gate.name !== undefined && this.isPassedOver(place, argument, name, match)) return [];
        return {
          place,
          use: readGateUse(place.node, gate),
          name,
          isFollowed: match.isFollowed || own !== name || (name === undefined && this.isInTable(argument)),
        };
      }
      return [];
    });
  }

  /** The object literal of which an import is a member, unless it is frozen. */
  private importedTableOf(origin: Origin): { keys: readonly string[] } | undefined {
    const end = this.references.surroundings.follower?.routeOf(origin).end;
    return end && definitionOfExport(end.module.scan, end.value)?.type === 'ObjectExpression'
      ? end
      : undefined;
  }

  /** Whether the argument is a member of an imported or `as const` table of names, as `Flags.Cart` is. */
  private isInTable(argument: T.Node | undefined): boolean {
    const node = argument && unwrap(argument);
    if (!node || !isMember(node) || keyOf(node) === undefined) return false;
    const origin = this.references.origins.of(node);
    if (origin?.module !== undefined) return this.importedTableOf(origin) !== undefined;
    const binding = readOf(this.references.scan, node.object)?.binding;
    const table = binding && definitionOf(binding);
    return table ? isConstAssertion(table) : this.isInTable(node.object);
  }

  /** Whether a match is no use after all: a wrapper hands its name on, or only a feature's name counts here. */
  private isPassedOver(
    place: Place,
    argument: T.Node | undefined,
    name: string | undefined,
    { isStrict = false }: Match,
  ): boolean {
    const { references, search } = this;
    if (name !== undefined) return isStrict && !search.isFeature(name);
    return (
      isStrict ||
      (!!argument && isWrappersParameter(references, argument, search.targets)) ||
      isInGate(references, place, search.gates ?? [])
    );
  }

  /** The text that an argument is known to be, in this file or, with `follows`, through its imports. */
  textOf(argument: T.Node | undefined, follows: boolean): string | undefined {
    const value =
      argument &&
      constantOf(this.references.scan, argument, [], follows ? this.imported : () => undefined)?.value;
    return typeof value === 'string' ? value : undefined;
  }

  private call(place: Place<Call>, target: FlagTarget, follows: boolean): FlagUse | undefined {
    const { callee, arguments: args } = place.node;
    const index = target.argument!;
    const argument = args.slice(0, index).some(({ type }) => type === 'SpreadElement')
      ? undefined
      : args[index];
    const isPromising = (): boolean => {
      const text = this.textOf(argument, false);
      return text !== undefined && this.search.isFeature(text);
    };
    const match = this.match(callee, target, follows, isPromising);
    if (!match || (target.module && this.references.isOverwritten(this.origins.of(callee)!)))
      return undefined;

    const own = this.textOf(argument, false);
    const name = own ?? this.textOf(argument, true);
    if (this.isPassedOver(place, argument, name, match)) return undefined;
    // A name that is computed in a template, or whose table may change, only warns, as a followed one does.
    const isFollowed =
      match.isFollowed ||
      own !== name ||
      (name === undefined && (isTemplateRead(this.references.scan, callee) || this.isInTable(argument)));
    const { reads, isPassedOn } = readsOfResult(this.references.scan, place, target.result);
    return {
      node: argument ?? place.node,
      place,
      name,
      target,
      reads,
      obstacle: isPassedOn ? 'passed-on' : undefined,
      isFollowed,
    };
  }

  /** Most calls are of a local or a global, and only a target without a module can match those. */
  private callsFor({ module }: FlagTarget): Place<Call>[] {
    const { calls } = this.references.scan;
    if (!module || this.search.mayDeclare) return calls;
    return (this.importedCalls ??= calls.filter(
      ({ node }) => this.originOf(node.callee)?.module !== undefined,
    ));
  }

  /** The expressions that could read a flag whose name is a member or an export. */
  private candidates({ path: steps }: FlagTarget): Place[] {
    const { scan } = this.references;
    if (steps.at(-1) === CALL) return scan.calls;
    const takesLastStep = (binding: Binding): boolean =>
      binding.kind === 'import' || (initialiserOf(binding, true)?.keys.length ?? 0) > 0;
    const variables = scan.bindings
      .filter(takesLastStep)
      .flatMap(({ id, references, escapes }): Place[] => [
        ...(escapes ? [id] : []),
        ...references.map(({ place }) => place),
      ]);
    const members = [...scan.members, ...scan.memberWrites].filter(({ node }) => keyOf(node) !== undefined);
    return [...members, ...variables];
  }

  private namedRead(place: Place, target: FlagTarget, follows: boolean): FlagUse | undefined {
    const { node } = place;
    const { isFeature } = this.search;
    const match = this.match(node, target, follows, ({ path: steps }) => steps.some(isFeature));
    if (!match || !isFeature(match.name)) return undefined;
    const use = { node, place, name: match.name, target, reads: [], isFollowed: match.isFollowed };
    if (node.type !== 'Identifier' && node.type !== 'JSXIdentifier')
      return isWriteTarget(place) ? { ...use, obstacle: 'write' } : { ...use, reads: [{ place, steps: [] }] };
    const role = this.references.scan.references.get(node)?.role;
    if (role === 'read') return { ...use, reads: [{ place, steps: [] }] };
    return { ...use, obstacle: role === 'write' ? 'write' : 'export' };
  }

  /** `isPromising` says whether an import that shows none of the target's words is still worth following. */
  private match(
    node: T.Node,
    { module, path: steps, argument }: FlagTarget,
    follows: boolean,
    isPromising: (origin: Origin) => boolean,
  ): Match | undefined {
    if (!module) {
      const name = follows ? undefined : nameSpeltIn(this.references, node, steps);
      return name === undefined ? undefined : { name, isFollowed: false, isStrict: true };
    }
    const origin = this.originOf(node);
    const { filename, follower } = this.references.surroundings;
    if (origin?.via === 'declaration' && follows && this.search.mayDeclare) {
      const name = follower?.matchDeclared(origin, { module, path: steps });
      return name === undefined ? undefined : { name, isFollowed: true, isStrict: true };
    }
    if (origin?.module === undefined) return undefined;
    if (!follows) {
      const fitted = fitPath(origin, steps);
      const isMatch = fitted && isSameModule(module, origin.module, filename);
      return isMatch ? { name: fitted[steps.indexOf(NAME)] ?? '', isFollowed: false } : undefined;
    }
    const target: Target = { module, path: steps };
    const isNamed = argument !== undefined && showsWord(origin, this.wordsOf(target));
    if (!follower || !(isNamed || showsWord(origin, this.search.aliases ?? []) || isPromising(origin)))
      return undefined;
    const name = follower.match(origin, target);
    if (name !== undefined) return { name, isFollowed: true };

    const keyword = keywordOf(steps);
    const deadEnd = follower
      .routeOf(origin)
      .hops.find((hop) => hop.specifier !== undefined && hop.file === undefined);
    const isFlagsName = keyword === 'default' ? isNamed && isPromising(origin) : keyword !== undefined;
    if (deadEnd && isFlagsName && fitPath(origin, steps) && !this.deadEnds.has(origin.module))
      this.deadEnds.set(origin.module, {
        node: origin.aliases[0]?.binding.id.node ?? node,
        specifier: deadEnd.specifier!,
        fault: follower.modules.tsconfigFaultFor(follower.filename),
      });
    return undefined;
  }

  private readonly words = new Map<readonly string[] | '*', string[]>();

  private wordsOf(target: Target): string[] {
    if (!this.words.has(target.path)) this.words.set(target.path, wordsOfTarget(target));
    return this.words.get(target.path)!;
  }

  /** A name that is exported or declared has an origin too, though it reads nothing. */
  private originOf(node: T.Node): Origin | undefined {
    if (unwrap(node).type !== 'Identifier') return this.origins.of(node);
    const { references } = this;
    const reference = references.scan.references.get(unwrap(node));
    if (reference?.role === 'read') return this.origins.of(node);
    const isExport = reference ? reference.place.parent!.node.type === 'ExportSpecifier' : true;
    const binding = reference ? reference.binding : references.bindingDeclaredBy(node);
    return isExport && binding ? this.origins.ofBinding(binding) : undefined;
  }
}
