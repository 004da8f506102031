package validate

func overrunMethods() []method { return nil }
