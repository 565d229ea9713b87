import { isNew, canEdit } from './hooks';
log(false, false);

// logs: ["asked off", "false false"]