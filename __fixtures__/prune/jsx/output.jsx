log(render(<p>{false}{<i>on</i>}</p>));

// logs: ["<p><i>on</i></p>"]
export {};