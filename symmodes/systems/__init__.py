"""Systems with inputs and outputs: responses, modes, transfer matrices, sampling and structure."""
