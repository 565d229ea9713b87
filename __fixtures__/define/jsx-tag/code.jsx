log(render(<Tags.Title>Cart</Tags.Title>));

// logs: ["<h1>Cart</h1>"]
