"""Tables, stacks and the cursor: which words may come next."""
