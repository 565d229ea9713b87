import { isEnabled } from 'flags';

export const isNew = isEnabled('off');
export const canEdit = (user) => isEnabled('off') && user.admin;
