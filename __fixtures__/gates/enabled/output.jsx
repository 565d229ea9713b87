import { Feature } from 'flags';
const page = <_Gate><b>new</b></_Gate>;
log(render(page));

// logs: ["<b>new</b>"]
function _Gate(props, context) {
  if (props && props.children != null) return props.children;
  return context && context.slots && context.slots.default ? context.slots.default() : null;
}