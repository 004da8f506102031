package validate

func diffusionMethods() []method { return nil }
