package tributary.device.internal.panel;

import io.nayuki.qrcodegen.QrCode;

/** Draws a QR code as dark modules on a lit square, which is how cameras expect it. */
final class QrModules {
    private final QrCode code;
    private final int scale;
    private final int margin;

    /** As large as fits in the square with a margin of at least a module. */
    QrModules(String text, int side) {
        code = QrCode.encodeText(text, QrCode.Ecc.LOW);
        scale = Math.max(1, side / (code.size + 2));
        margin = (side - scale * code.size) / 2;
    }

    boolean isLit(int x, int y) {
        return !code.getModule(Math.floorDiv(x - margin, scale), Math.floorDiv(y - margin, scale));
    }
}
