import invariant from 'invariant';
const id = 7;
if (!(id < 0)) _failWithCode(invariant, false, "E1gesmvbt", [id]);

// logs: ["threw Minified error #E1gesmvbt [\"7\"]"]
import { failWithCode as _failWithCode } from "babel-plugin-flagfold/errors";