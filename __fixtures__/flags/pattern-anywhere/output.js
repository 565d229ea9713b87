class Cart {
  isNew() {
    return true;
  }
}
log(new Cart().isNew());

// logs: ["true"]