// Published code that reads flags, each copied into a project with a config.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { makeFolder, writeFiles } from '../support/folders.mjs';
import { installed, unpacked } from '../support/published.mjs';

const relayProject = () => installed('relay-runtime@21.0.1');

export const APPLICATIONS = {
  relay: () => {
    const root = path.join(relayProject(), 'node_modules/relay-runtime');
    const flags = createRequire(root)(path.join(root, 'lib/util/RelayFeatureFlags'));
    const names = Object.keys(flags).filter((name) => typeof flags[name] === 'boolean');
    const target = { module: './lib/util/RelayFeatureFlags', name: 'default.*' };
    return { root, sources: 'lib', target, names, defaults: flags };
  },
  ember: () => ({
    root: unpacked('@ember-data/store@3.28.13'),
    sources: 'addon',
    target: { module: '@ember-data/canary-features', name: '*' },
    names: [
      'CUSTOM_MODEL_CLASS',
      'RECORD_DATA_ERRORS',
      'RECORD_DATA_STATE',
      'REMOVE_RECORD_ARRAY_MANAGER_LEGACY_COMPAT',
      'REQUEST_SERVICE',
    ],
  }),
  calypso: () => ({
    root: unpacked('@automattic/calypso-products@1.2.2'),
    sources: 'src',
    target: { module: '@automattic/calypso-config', name: 'isEnabled' },
    names: [
      ...[
        'stats/paid-wpcom-v3',
        'themes/premium',
        'plans/updated-storage-labels',
        'upgrades/wpcom-monthly-plans',
      ],
      ...['plans/migration-trial', 'global-styles/on-personal-plan'],
    ],
  }),
  superset: () => ({
    root: unpacked('@superset-ui/core@0.20.4'),
    sources: 'esm',
    target: { module: './esm/utils/featureFlags', name: 'isFeatureEnabled' },
    names: ['ESCAPE_MARKDOWN_HTML', 'USE_ANALAGOUS_COLORS', 'AVOID_COLORS_COLLISION'],
  }),
};

/** A copy of the sources. `stateOf` gives each flag's state. */
export function copyOf({ root, sources, target, names }, stateOf) {
  const features = Object.fromEntries(names.map((name, index) => [name, stateOf(name, index)]));
  const folder = makeFolder({ 'package.json': {} });
  writeFiles(folder, {
    'flagfold.config.json': { import: target, features, invariant: false, warning: false },
  });
  fs.cpSync(path.join(root, sources), path.join(folder, sources), { recursive: true });
  return folder;
}

export const scriptsIn = (folder) =>
  fs.readdirSync(folder, { recursive: true }).filter((name) => /(?<!\.d)\.(js|tsx?)$/.test(name));

/** What a copy of Relay's store logs and reads for a query with a fragment. `flags` are set at run time. */
export function useRelay(folder, flags = {}) {
  fs.symlinkSync(path.join(relayProject(), 'node_modules'), path.join(folder, 'node_modules'));
  const { Environment, Network, RecordSource, Store, RelayFeatureFlags, createOperationDescriptor } =
    createRequire(folder)(path.join(folder, 'lib/index.js'));
  Object.assign(RelayFeatureFlags, flags);
  const field = (name) => ({ kind: 'ScalarField', name, alias: null, args: null, storageKey: null });
  const me = (selections) => [
    { ...field('me'), kind: 'LinkedField', concreteType: 'User', plural: false, selections },
  ];
  const fragment = { kind: 'Fragment', name: 'Q', type: 'Query', argumentDefinitions: [] };
  const request = {
    kind: 'Request',
    fragment: {
      ...fragment,
      selections: me([field('name'), { kind: 'FragmentSpread', name: 'F', args: null }]),
    },
    operation: { ...fragment, kind: 'Operation', selections: me([field('id'), field('name')]) },
    params: { id: 'q', name: 'Q', operationKind: 'query', metadata: {}, text: null },
  };
  const events = [];
  const log = ({ name }) => events.push(name);
  const environment = new Environment({
    network: Network.create(() => {}),
    store: new Store(new RecordSource(), { log }),
    log,
  });
  const operation = createOperationDescriptor(request, {});
  environment.commitPayload(operation, { me: { id: '1', name: 'Ada' } });
  environment.subscribe(environment.lookup(operation.fragment), ({ data }) =>
    events.push(`now ${data.me.name}`),
  );
  environment.commitUpdate((store) => store.get('1').setValue('Grace', 'name'));
  return events;
}
