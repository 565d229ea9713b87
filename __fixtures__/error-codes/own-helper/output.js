import invariant from 'invariant';
const id = 7;
if (!(id < 0)) invariant(false, _format("E1gesmvbt", id));

// logs: ["threw Shop error E1gesmvbt: 7"]
import { format as _format } from "./format";