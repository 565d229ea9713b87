import { useCart } from './hooks';
log((useCart().isOn, 'old'));

// logs: ["asked off", "items", "old"]