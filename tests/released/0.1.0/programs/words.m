words quit
UP(text) quit $$FUNC^%UCASE(text)
