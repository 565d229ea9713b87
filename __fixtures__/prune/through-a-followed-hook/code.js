import { useCart } from './hooks';

log(useCart().isOn ? 'new' : 'old');

// logs: ["asked off", "items", "old"]
