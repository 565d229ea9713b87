class Cart {
  isNew() {
    return this.resolver.isEnabled('on');
  }
}
log(new Cart().isNew());

// logs: ["true"]
