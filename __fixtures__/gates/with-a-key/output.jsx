import { Feature } from 'flags';
const items = [<_Gate key="cart"><b>new</b></_Gate>];
log(items[0].key, render(items));

// logs: ["cart <b>new</b>"]
function _Gate(props, context) {
  if (props && props.children != null) return props.children;
  return context && context.slots && context.slots.default ? context.slots.default() : null;
}