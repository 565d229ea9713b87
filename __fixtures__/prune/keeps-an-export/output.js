export const draw = () => 'chart';

// logs: ["exports draw"]