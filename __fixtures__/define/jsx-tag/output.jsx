log(render(<h1>Cart</h1>));

// logs: ["<h1>Cart</h1>"]