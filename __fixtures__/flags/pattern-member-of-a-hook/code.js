import { useFlags } from 'flags';

const { on } = useFlags();
log(on);

// logs: ["useFlags", "asked on", "true"]
