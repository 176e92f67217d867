# All summands of one fiber.
