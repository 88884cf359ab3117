/** What browsers have and no specification declares, where a type says more than "unknown". */
export const NONSTANDARD_IDL = `
  [Exposed=Window] interface HTMLDocument : Document {};
  partial interface Selection {
    readonly attribute Node? baseNode;
    readonly attribute Node? extentNode;
  };
  partial interface MouseEvent {
    readonly attribute Node? fromElement;
    readonly attribute Node? toElement;
  };
  partial interface SVGGraphicsElement {
    readonly attribute SVGElement? nearestViewportElement;
    readonly attribute SVGElement? farthestViewportElement;
  };
`;

const ZOOM_AND_PAN = 'SVG_ZOOMANDPAN_UNKNOWN SVG_ZOOMANDPAN_DISABLE SVG_ZOOMANDPAN_MAGNIFY';
const CLIPBOARD_HANDLERS = 'onbeforecopy onbeforecut onbeforepaste onsearch';

/**
 * The names that some browser has, and that neither a specification nor MDN's data lists. The comparison with Chromium
 * finds that browser's. A constant, which is in capitals, is on the constructor too.
 */
export const UNRECORDED: Readonly<Record<string, string>> = {
  Window: `chrome safari webkit opr netscape ApplePaySession InstallTrigger TEMPORARY PERSISTENT offscreenBuffering
    webkitCancelAnimationFrame onsearch onmousewheel oncontentvisibilityautostatechange CSPViolationReportBody
    IntegrityViolationReportBody MediaStreamTrackProcessor NodeRange OpaqueRange ReportBody TimelineTrigger
    TimelineTriggerRange TimelineTriggerRangeList VirtualKeyboardGeometryChangeEvent XRDOMOverlayState`,
  Animation: 'rangeStart rangeEnd',
  AnimationTrigger: 'addAnimation getAnimations removeAnimation',
  CSS: 'x',
  Document: `${CLIPBOARD_HANDLERS} onmousewheel oncontentvisibilityautostatechange webkitCurrentFullScreenElement webkitCancelFullScreen`,
  Element: `${CLIPBOARD_HANDLERS} webkitRequestFullScreen ariaActionsElements`,
  ElementInternals: 'ariaActionsElements',
  FileSystemWritableFileStream: 'mode',
  FontFace: 'width',
  HTMLGeolocationElement: 'accuracymode',
  HTMLInputElement: 'createValueRange',
  HTMLMediaElement: 'webkitAudioDecodedByteCount webkitVideoDecodedByteCount',
  HTMLVideoElement: 'webkitDecodedFrameCount webkitDroppedFrameCount',
  IDBVersionChangeEvent: 'dataLoss dataLossMessage',
  MediaStreamTrackAudioStats: 'deliveredFrames deliveredFramesDuration totalFrames totalFramesDuration',
  Navigator: 'brave standalone webkitTemporaryStorage webkitPersistentStorage deprecatedURNToURL',
  PaymentRequest: 'hasEnrolledInstrument',
  PerformanceResourceTiming: 'workerMatchedSourceType workerFinalSourceType',
  RTCRtpReceiver: 'playoutDelayHint',
  Range: 'expand',
  SVGSVGElement: `zoomAndPan ${ZOOM_AND_PAN}`,
  SVGTextPathElement: 'TEXTPATH_SIDETYPE_UNKNOWN TEXTPATH_SIDETYPE_LEFT TEXTPATH_SIDETYPE_RIGHT',
  Selection: 'baseOffset extentOffset',
  SpeechRecognition: 'quality',
  TrustedTypePolicyFactory: 'getTypeMapping',
  UIEvent: 'pseudoTarget',
  WebGLRenderingContext: 'RGB8',
  console: 'createTask memory',
};
