export { isEnabled as has } from 'flags';
