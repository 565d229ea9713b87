import invariant from 'invariant';
const id = 7;
if (!(id < 0)) _failWithCode2(invariant, false, "E1gesmvbt", [id]);

// logs: ["threw Minified error #E1gesmvbt [\"7\"] See https://example.com/errors"]
import { failWithCode as _failWithCode } from "babel-plugin-flagfold/errors";
function _failWithCode2(check, condition, code, values) {
  return _failWithCode(check, condition, code, values, " See https://example.com/errors");
}