import { isEnabled } from 'flags';
import legacy from './legacy';
import './shim';

const start = () => legacy();
if (isEnabled('off')) start();
else log('live');

// logs: ["loaded ./shim", "live"]
