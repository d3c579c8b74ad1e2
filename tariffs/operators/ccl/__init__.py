"""The Climate Change Levy, a British tax on the energy that businesses use."""
