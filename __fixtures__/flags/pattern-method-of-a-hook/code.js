import { useApi } from 'flags';

const api = useApi();
log(api.isActive('on'));

// logs: ["useApi", "true"]
