import invariant from 'tiny-invariant';
const id = 7;
if (!(id < 0)) process.env.NODE_ENV !== 'production' ? invariant(false, `No cart for ${id}`) : _failWithCode(invariant, false, "E1gesmvbt", [id]);

// logs: ["threw Minified error #E1gesmvbt [\"7\"]"]
function _failWithCode(check, condition, code, values) {
  var message = "Minified error #" + code + (values ? " " + JSON.stringify(values.map(function (value) {
    try {
      return String(value);
    } catch (error) {
      return "[" + typeof value + "]";
    }
  })) : "");
  try {
    return check(condition, message);
  } catch (error) {
    if (error instanceof Error && String(error.message).indexOf(message) < 0) {
      try {
        var stack = String(error.stack),
          heading = String(error);
        error.message = message;
        if (stack.indexOf(heading) === 0) error.stack = String(error) + stack.slice(heading.length);
      } catch (frozen) {}
    }
    throw error;
  }
}