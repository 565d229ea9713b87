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
    throw error instanceof Error && error.message.indexOf(message) < 0 ? new Error(message) : error;
  }
}