export const confetti = () => 'Confetti everywhere';
