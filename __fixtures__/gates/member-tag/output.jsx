import { Toggle } from 'flags';
const page = <_Gate>{<i>old</i>}</_Gate>;
log(render(page));

// logs: ["<i>old</i>"]
function _Gate(props, context) {
  if (props && props.children != null) return props.children;
  return context && context.slots && context.slots.default ? context.slots.default() : null;
}