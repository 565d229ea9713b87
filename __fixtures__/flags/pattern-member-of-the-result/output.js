import { useFlag } from 'flags';
const {
  value
} = {
  value: true
};
log(true, false);

// logs: ["true false"]