export const microphone = (): string => 'Speak now';
