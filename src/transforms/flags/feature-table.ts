// __FLAGFOLD_FEATURES__  ->  { search: true, beta: { criteria: … } }
import type { Expression } from '@babel/types';
import { isValued, stateIn, type Features } from '../../options/features';
import { buildValue } from '../../options/values';
import type { Plan } from '../../engine/plan';
import { property } from '../../ast/values';

export function inlineFeatures(plan: Plan): void {
  const { features } = plan.settings;
  // An instance without features leaves the global for another instance in the same config, which may have them.
  if (!features) return;
  for (const place of plan.references.reads('__FLAGFOLD_FEATURES__')) {
    if (plan.claim(place.node)) plan.replace(place, () => buildFeatures(plan, features));
  }
}

/** The runtime answers false for a name that it lacks, so a disabled feature is left out where flags are folded. */
function buildFeatures({ t, settings }: Plan, features: Features): Expression {
  const properties = [...features].flatMap(([name, feature]) => {
    const state = stateIn(feature, settings.mode);
    // The runtime answers only yes or no.
    if (typeof state === 'object' || (state === 'dynamic' && isValued(feature) && !feature.criteria))
      return [];
    if (state === 'disabled') return settings.fold ? [] : [property(t, name, t.booleanLiteral(false))];
    if (state === 'enabled') return [property(t, name, t.booleanLiteral(true))];
    const fields = feature.criteria ? [property(t, 'criteria', buildValue(t, feature.criteria))] : [];
    return [property(t, name, t.objectExpression(fields))];
  });
  return t.objectExpression(properties);
}
