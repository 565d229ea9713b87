import { isEnabled, type User } from './flags';
import { microphone } from './voice';

export function page(user: User): string {
  const parts = [isEnabled('new-checkout', user) ? 'One-page checkout' : 'Classic checkout'];
  if (isEnabled('voice-search')) parts.push(microphone());
  if (isEnabled('debug-panel')) parts.push('Debug panel');
  return parts.join(', ');
}
