log('new');
log('banner', true);

// logs: ["new", "banner true"]
export {};