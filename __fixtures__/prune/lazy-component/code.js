import { isEnabled } from 'flags';
import { lazy } from 'react';

const Panel = lazy(() => import('./panel'));
log(isEnabled('off') ? Panel : 'old');

// logs: ["old"]
