import { useApi } from 'flags';
const api = useApi();
log(true);

// logs: ["useApi", "true"]