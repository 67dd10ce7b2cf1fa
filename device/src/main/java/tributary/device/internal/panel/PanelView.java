package tributary.device.internal.panel;

public record PanelView(Page page, boolean dimmed) {}
