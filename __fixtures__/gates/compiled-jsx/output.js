import { Feature } from 'flags';
const page = React.createElement(_Gate, null, "old");
log(render(page));

// logs: ["old"]
function _Gate(props, context) {
  if (props && props.children != null) return props.children;
  return context && context.slots && context.slots.default ? context.slots.default() : null;
}