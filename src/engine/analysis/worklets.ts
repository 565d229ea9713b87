// A worklet (React Native Worklets, Reanimated) is copied to another thread, where it cannot call a plain function of
// its file or an import. Code that we put into one must be self-contained.
import type * as T from '@babel/types';
import { closest, type Place } from '../../ast/place';
import { calleeName, isCall } from '../../ast/syntax';

/** The worklets plugin turns the callbacks of these functions into worklets, without a directive. */
const TAKES_WORKLET =
  /^(useAnimated\w+|useDerivedValue|useFrameCallback|with(Timing|Spring|Decay|Repeat)|(run|schedule|execute)On(UI|Runtime)\w*|on(Begin|Start|Update|Change|End|Finalize|Touches\w+))$/;

const startsWorklet = (node: T.Node): boolean =>
  'directives' in node
    ? node.directives.some(({ value }) => value.value === 'worklet')
    : isCall(node) && TAKES_WORKLET.test(calleeName(node));

/** Whether the code may run in a worklet. It errs towards yes. */
export const mayBeInWorklet = (place: Place): boolean =>
  closest(place, ({ node }) => startsWorklet(node)) !== undefined;
