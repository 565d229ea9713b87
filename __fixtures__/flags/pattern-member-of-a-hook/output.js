import { useFlags } from 'flags';
const {
  on
} = useFlags();
log(true);

// logs: ["useFlags", "asked on", "true"]