import { isNew, canEdit } from './hooks';

log(isNew, canEdit({ admin: true }));

// logs: ["asked off", "false false"]
