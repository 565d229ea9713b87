import { isEnabled } from 'flags';

export const useCart = () => ({ isOn: isEnabled('off'), items: log('items') });
